% Each job runs on one of several machines, and late jobs cost by the minute.
1 { on(J,M) : takes(J,M,_) } 1 :- job(J,_).
{ start(J,0..H) } = 1 :- job(J,_), horizon(H).
end(J,S+D) :- start(J,S), on(J,M), takes(J,M,D).
:- on(J,M), on(K,M), J < K, start(J,S), end(J,E), start(K,T), end(K,F), S < F, T < E.
late(J,E-Due) :- end(J,E), job(J,Due), E > Due.
:- #sum{ L,J : late(J,L) } > B, allowed(B).
