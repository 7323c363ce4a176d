{ works(N,D,S) : shift(S,_) } 1 :- nurse(N,_,_), day(D).
:- need(D,S,K), #count{ N : works(N,D,S) } < K.
:- works(N,D,night), works(N,D+1,early).
:- nurse(N,C,_), #sum{ L,D : works(N,D,S), shift(S,L) } < C-900.
&dom{ 0..600 } = overtime(N) :- nurse(N,_,_).
&dom{ 0..10*R } = pay(N) :- nurse(N,_,R).
&sum{ L,D : works(N,D,S), shift(S,L); -C } <= overtime(N) :- nurse(N,C,_).
&sum{ R*overtime(N); -59 } <= 60*pay(N) :- nurse(N,_,R).
&sum{ pay(N) : nurse(N,_,_) } <= B :- budget(B).
