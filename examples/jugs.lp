% The shortest way to measure four litres with jugs of five and three. Each step adds one move to the plan.
#include <incmode>.
holds(big,5). holds(small,3).
level(J,0,0) :- holds(J,_).

#program step(t).
{
    do(fill(J),t) : holds(J,_);
    do(empty(J),t) : holds(J,_);
    do(pour(J,K),t) : holds(J,_), holds(K,_), J != K
} = 1.
poured(J,K,M,t) :- do(pour(J,K),t), level(J,A,t-1), level(K,B,t-1), holds(K,C), M = #min{ A; C-B }.
becomes(J,C,t) :- do(fill(J),t), holds(J,C).
becomes(J,0,t) :- do(empty(J),t).
becomes(J,A-M,t) :- poured(J,_,M,t), level(J,A,t-1), M <= A.
becomes(K,B+M,t) :- poured(_,K,M,t), level(K,B,t-1), holds(K,C), B+M <= C.
level(J,A,t) :- becomes(J,A,t).
level(J,A,t) :- level(J,A,t-1), not becomes(J,_,t).

#program check(t).
:- query(t), not level(big,4,t).
#show do/2.
