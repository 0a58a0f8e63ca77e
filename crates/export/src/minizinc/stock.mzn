% The level is in range once all the changes up to each of these times are counted.
predicate reservoir(array[int] of var int: time, array[int] of var int: change, int: capacity) =
  forall(i in index_set(time))(sum(j in index_set(time))(change[j] * (time[j] <= time[i])) in 0..capacity);
