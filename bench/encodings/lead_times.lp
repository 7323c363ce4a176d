% A project schedule: link(T,P,D) says that T starts at least D days after P. Task 0 is the start.
task(T) :- link(T,_,_).
start(0,0).
start(T,S) :- task(T), S = #max{ E+D : link(T,P,D), start(P,E) }.
total(Sum) :- Sum = #sum{ S,T : start(T,S) }.
#show total/1.
