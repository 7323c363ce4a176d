1 { pay(I,D) : day(D), From <= D, D <= Due } 1 :- invoice(I,_,From,Due).
&dom{ B } = balance(0) :- opening(B).
&dom{ 0..1000000000 } = balance(D) :- day(D).
&sum{ balance(D-1); In; -A,I : pay(I,D), invoice(I,A,_,_) } = balance(D) :- income(D,In).
