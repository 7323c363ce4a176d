used(P) :- application(A), imports(A,P).
used(Q) :- used(P), imports(P,Q).
total(N) :- N = #count{ P : used(P) }.
#show total/1.
