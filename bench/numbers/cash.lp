% Invoices are paid on some day before they are due, and the account must not be overdrawn.
1 { pay(I,D) : day(D), From <= D, D <= Due } 1 :- invoice(I,_,From,Due).
out(D,S) :- day(D), S = #sum{ A,I : pay(I,D), invoice(I,A,_,_) }.
balance(0,B) :- opening(B).
balance(D,B+In-Out) :- balance(D-1,B), income(D,In), out(D,Out).
:- balance(_,B), B < 0.
lowest(L) :- L = #min{ B : balance(D,B), D > 0 }.
