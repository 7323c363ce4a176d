% The cheapest shifts that staff each half hour.
{ staffed(S,N) : N = 1..40 } 1 :- shift(S,_,_,_).
:- need(T,Need), #sum{ N,S : staffed(S,N), shift(S,From,To,_), From <= T, T < To } < Need.
#minimize{ N*Cents,S : staffed(S,N), shift(S,_,_,Cents) }.
