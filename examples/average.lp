% A society admits whoever its members rate 7 or more on average. Only members' ratings count.
member(ada).
rates(ada,ben,8). rates(ada,cy,6). rates(ben,cy,9).
rates(dot,eve,10). rates(eve,dot,10).

member(P) :- rates(_,P,_), #avg{ R,M : member(M), rates(M,P,R) } >= 7.

% ben gets in, and with his rating so does cy. dot and eve cannot vote each other in.
#show member/1.
