1 { on(J,M) : takes(J,M,_) } 1 :- job(J,_).
&dom{ 0..H } = s(J) :- job(J,_), horizon(H).
&dom{ 0..2*H } = e(J) :- job(J,_), horizon(H).
&dom{ 0..H } = l(J) :- job(J,_), horizon(H).
&sum{ s(J); D } = e(J) :- on(J,M), takes(J,M,D).
&sum{ e(J); -Due } <= l(J) :- job(J,Due).
&sum{ l(J) : job(J,_) } <= B :- allowed(B).
{ first(J,K); first(K,J) } :- takes(J,M,_), takes(K,M,_), J < K.
:- on(J,M), on(K,M), J < K, not first(J,K), not first(K,J).
&sum{ e(J) } <= s(K) :- first(J,K).
