% Two busy tasks do not overlap, or else they are of one family, and start and end together.
predicate in_batches(array[int] of Task: task, array[int] of var bool: busy, array[int] of int: family) =
  forall(i, j in index_set(task) where i < j /\ task[i] != task[j])(busy[i] /\ busy[j] ->
    finish[task[i]] <= start[task[j]] \/ finish[task[j]] <= start[task[i]] \/
    (family[i] = family[j] /\ start[task[i]] = start[task[j]] /\ finish[task[i]] = finish[task[j]]));

% The first task of each batch stands for it.
function array[int] of var bool: leaders(array[int] of Task: task, array[int] of var bool: busy) =
  [busy[j] /\ forall(i in 1..j - 1)(not busy[i] \/ start[task[i]] != start[task[j]]) | j in index_set(task)];
