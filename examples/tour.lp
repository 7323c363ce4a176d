% The shortest round trip on a grid of streets.
at(depot,0,0). at(baker,2,9). at(cafe,7,3).
at(dairy,12,8). at(florist,4,4). at(gym,9,11).
at(hotel,14,2). at(inn,1,13). at(kiosk,10,0).
place(P) :- at(P,_,_).
distance(A,B,|X-U|+|Y-V|) :- at(A,X,Y), at(B,U,V), A != B.

{ drive(A,B,D) : distance(A,B,D) } = 1 :- place(A).
{ drive(A,B,D) : distance(A,B,D) } = 1 :- place(B).
visited(B) :- drive(depot,B,_).
visited(B) :- drive(A,B,_), visited(A).
:- place(P), not visited(P).

#minimize{ D,A : drive(A,_,D) }.
#show drive/3.
