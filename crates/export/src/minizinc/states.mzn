% Whenever a task starts, some state suits all that are busy then.
predicate share_state(array[int] of Task: task, array[int] of var bool: busy, array[int] of set of int: accepts) =
  forall(i in index_set(task))(busy[i] -> exists(state in accepts[i])(
    forall(j in index_set(task) where not (state in accepts[j]))(
      not busy[j] \/ start[task[i]] < start[task[j]] \/ finish[task[j]] <= start[task[i]])));
