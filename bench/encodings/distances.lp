% The shortest distance from node 1 to each node.
node(X) :- link(X,_,_).
distance(1,0).
distance(Y,D) :- node(Y), Y != 1, D = #min{ C+W : distance(X,C), link(X,Y,W) }.
total(S) :- S = #sum{ D,X : distance(X,D) }.
#show total/1.
