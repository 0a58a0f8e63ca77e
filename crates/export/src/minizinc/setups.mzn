% The busy tasks form a circuit through one extra node, the last, and each waits for the one before it.
% The others follow themselves. A table has a row for each node, and a column for each task.
include "subcircuit.mzn";
predicate in_sequence(array[int] of Task: task, array[int] of var bool: busy,
                      array[int] of var int: previous, array[int, int] of int: setup) =
  let { int: n = length(task) } in
  subcircuit(previous) /\
  forall(j in 1..n)(busy[j] <-> previous[j] != j) /\
  forall(j in 1..n)(previous[j] = n + 1 -> setup[n + 1, j] <= start[task[j]]) /\
  forall(i, j in 1..n where i != j)(previous[j] = i -> finish[task[i]] + setup[i, j] <= start[task[j]]);

% The sum of a table over the changeovers that happen.
function var int: incurred(array[int] of var int: previous, array[int, int] of int: amount) =
  sum(j in index_set_2of2(amount))(amount[previous[j], j]);
