% No two positions start in one order in one list, and in the other order in another.
predicate starts_before(Task: a, Task: b) = mode[a] >= 0 /\ mode[b] >= 0 /\ start[a] < start[b];

predicate same_order(array[int, int] of Task: task) =
  forall(i, j in index_set_2of2(task) where i < j)(
    not exists(k in index_set_1of2(task))(starts_before(task[k, i], task[k, j])) \/
    not exists(k in index_set_1of2(task))(starts_before(task[k, j], task[k, i])));
