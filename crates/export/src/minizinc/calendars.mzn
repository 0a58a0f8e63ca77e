% A calendar is its breaks, which are in order and do not touch.
function var int: work_until(var int: time, array[int] of int: from, array[int] of int: to) =
  time - sum(b in index_set(from))(min(max(time, from[b]), to[b]) - from[b]);

predicate avoids(var int: s, var int: f, array[int] of int: from, array[int] of int: to) =
  s = f \/ forall(b in index_set(from))(f <= from[b] \/ to[b] <= s);

% The time worked is in `lengths`, and both the first and the last instant are worked.
predicate pauses_over(var int: s, var int: f, set of int: lengths, array[int] of int: from, array[int] of int: to) =
  work_until(f, from, to) - work_until(s, from, to) in lengths /\
  (s = f \/ (s < f /\ avoids(s, s + 1, from, to) /\ avoids(f - 1, f, from, to)));
