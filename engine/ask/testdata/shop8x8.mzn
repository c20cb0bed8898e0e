% A job shop with a deadline just short of its optimum. Only a search that learns can refute it.
int: jobs = 8;
int: machines = 8;
int: deadline = 712;
array[1..jobs, 1..machines] of int: takes = [|31,76,70,17,48,78,61,81
  |75,9,78,2,61,34,71,30
  |25,92,61,70,71,61,51,82
  |20,30,82,20,67,50,95,2
  |86,9,21,98,76,6,39,4
  |35,61,77,93,50,92,55,51
  |94,74,57,18,47,13,5,18
  |64,28,34,87,56,81,39,54|];
array[1..jobs, 1..machines] of int: on = [|7,5,3,8,4,6,1,2
  |1,7,3,5,2,6,4,8
  |4,6,5,3,7,1,8,2
  |8,1,3,7,4,5,6,2
  |7,8,4,1,5,3,6,2
  |6,5,3,7,2,1,4,8
  |2,1,5,6,7,4,8,3
  |5,2,6,1,3,7,4,8|];
array[1..jobs, 1..machines] of var 0..3000: start;
constraint :: "order" forall(i in 1..jobs, j in 1..machines - 1)(start[i,j] + takes[i,j] <= start[i,j + 1]);
constraint :: "machines" forall(i, k in 1..jobs, j, l in 1..machines where i < k /\ on[i,j] = on[k,l])(
  start[i,j] + takes[i,j] <= start[k,l] \/ start[k,l] + takes[k,l] <= start[i,j]);
constraint :: "end" forall(i in 1..jobs)(start[i,machines] + takes[i,machines] <= deadline);
