% Shops are supplied from warehouses that have a rent and a capacity.
{ rent(W) } :- warehouse(W,_,_).
{ supplies(W,S) : rent(W) } = 1 :- shop(S,_).
:- warehouse(W,_,Room), #sum{ N,S : supplies(W,S), shop(S,N) } > Room.
#minimize{ R,W : rent(W), warehouse(W,R,_); C,W,S : supplies(W,S), carriage(W,S,C) }.
