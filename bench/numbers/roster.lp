% Nurses work shifts of different lengths; hours stay within contracts, and overtime is paid at a higher rate.
{ works(N,D,S) : shift(S,_) } 1 :- nurse(N,_,_), day(D).
:- need(D,S,K), #count{ N : works(N,D,S) } < K.
:- works(N,D,night), works(N,D+1,early).
minutes(N,M) :- nurse(N,_,_), #sum{ L,D : works(N,D,S), shift(S,L) } = M.
overtime(N,M-C) :- minutes(N,M), nurse(N,C,_), M > C.
overtime(N,0) :- minutes(N,M), nurse(N,C,_), M <= C.
:- overtime(N,O), O > 600.
:- minutes(N,M), nurse(N,C,_), M < C - 900.
pay(N,O*R/60) :- overtime(N,O), nurse(N,_,R).
total(T) :- T = #sum{ P,N : pay(N,P) }.
:- total(T), budget(B), T > B.
