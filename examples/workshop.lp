% Three orders pass through a workshop, whose machines do one thing at a time. When can all be done?
% step(Order, Number, Machine, Minutes)
step(chair,1,saw,45). step(chair,2,lathe,70). step(chair,3,paint,30).
step(table,1,lathe,55). step(table,2,saw,60). step(table,3,paint,50).
step(shelf,1,saw,25). step(shelf,2,paint,85).

% start(O,N) and finish are integer variables: the solver finds their values.
&dom{ 0..8*60 } = start(O,N) :- step(O,N,_,_).
&sum{ start(O,N); D } <= start(O,N+1) :- step(O,N,_,D), step(O,N+1,_,_).
&disjoint{ start(O,N)@D : step(O,N,M,D) } :- step(_,_,M,_).

&sum{ start(O,N); D } <= finish :- step(O,N,_,D).
&minimize{ finish }.
#show.
