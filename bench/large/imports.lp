% How many packages does an application depend on?
uses(X,Y) :- imports(X,Y).
uses(X,Z) :- uses(X,Y), uses(Y,Z).
total(N) :- application(A), N = #count{ P : uses(A,P) }.
#show total/1.
