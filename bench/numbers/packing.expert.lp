&dom{ 0..SW-W } = x(B) :- box(B,W,_), sheet(SW,_).
&dom{ 0..SH-H } = y(B) :- box(B,_,H), sheet(_,SH).
1 { left(A,B); left(B,A); below(A,B); below(B,A) } :- box(A,_,_), box(B,_,_), A < B.
&sum{ x(A); W } <= x(B) :- left(A,B), box(A,W,_).
&sum{ y(A); H } <= y(B) :- below(A,B), box(A,_,H).
