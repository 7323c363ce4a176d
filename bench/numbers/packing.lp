% Boxes are laid on a sheet, in millimetres.
{ place(B,X,Y) : X = 0..SW-W, Y = 0..SH-H } = 1 :- box(B,W,H), sheet(SW,SH).
:- place(A,X,Y), place(B,U,V), box(A,W,H), box(B,P,Q), A < B, X < U+P, U < X+W, Y < V+Q, V < Y+H.
