% Which projects give the most return within each year's budget?
{ fund(P) } :- return(P,_).
spent(Y,S) :- budget(Y,_), S = #sum{ C,P : fund(P), cost(P,Y,C) }.
:- spent(Y,S), budget(Y,B), S > B.
:- fund(P), builds_on(P,Q), not fund(Q).
#maximize{ R,P : fund(P), return(P,R) }.
