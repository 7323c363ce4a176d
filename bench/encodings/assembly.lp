% A bill of materials: link(P,Q,N) says that P takes N of Q. Part 0 is the raw material.
part(P) :- link(P,_,_).
cost(0,1).
cost(P,C) :- part(P), C = #sum{ N*Each,Q : link(P,Q,N), cost(Q,Each) }.
total(S) :- S = #sum{ C,P : cost(P,C), P > 0 }.
#show total/1.
