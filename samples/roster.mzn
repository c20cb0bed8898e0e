% One rule too many: press x to see which rules cannot hold together.
% Who is on call each day of the week?
enum Day = {Mon, Tue, Wed, Thu, Fri};
enum Person = {Ada, Ben, Cho};
array[Day] of var Person: duty;

constraint :: "everyone takes a turn"  forall(p in Person)(exists(d in Day)(duty[d] = p));
constraint :: "two days at most"       forall(p in Person)(sum(d in Day)(duty[d] = p) <= 2);
constraint :: "never two days running" forall(d, e in Day where e = d + 1)(duty[d] != duty[e]);
constraint :: "Ada opens the week"     duty[Mon] = Ada;
constraint :: "Ben is away midweek"    forall(d in Wed..Thu)(duty[d] != Ben);
constraint :: "Cho is off on Friday"   duty[Fri] != Cho;
constraint :: "Ada teaches midweek"    forall(d in Wed..Thu)(duty[d] != Ada);

solve satisfy;
