% A team is off in a break only where `off` holds. These breaks may touch.
function var int: work_until(var int: time, array[int] of int: from, array[int] of int: to, array[int] of var bool: off) =
  time - sum(b in index_set(from))(off[b] * (min(max(time, from[b]), to[b]) - from[b]));

predicate works_at(var int: time, array[int] of int: from, array[int] of int: to, array[int] of var bool: off) =
  forall(b in index_set(from))(not off[b] \/ time < from[b] \/ to[b] <= time);

predicate pauses_over(var int: s, var int: f, set of int: lengths,
                      array[int] of int: from, array[int] of int: to, array[int] of var bool: off) =
  work_until(f, from, to, off) - work_until(s, from, to, off) in lengths /\
  (s = f \/ (s < f /\ works_at(s, from, to, off) /\ works_at(f - 1, from, to, off)));
