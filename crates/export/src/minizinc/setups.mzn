% The busy tasks form a circuit through one extra node, and each waits for the one before it.
include "subcircuit.mzn";
predicate in_sequence(array[int] of Task: task, array[int] of var bool: busy, array[int, int] of int: setup) =
  let { int: n = length(task); array[1..n + 1] of var 1..n + 1: next } in
  subcircuit(next) /\
  forall(i in 1..n)(busy[i] <-> next[i] != i) /\
  forall(i, j in 1..n where i != j)(next[i] = j -> finish[task[i]] + setup[i, j] <= start[task[j]]);
