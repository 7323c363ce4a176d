% Three orders pass through a workshop, whose machines do one thing at a time. When can all be done?
step(cut(chair),saw,45). step(turn(chair),lathe,70). step(coat(chair),paint,30).
step(turn(table),lathe,55). step(cut(table),saw,60). step(coat(table),paint,50).
step(cut(shelf),saw,25). step(coat(shelf),paint,85).
before(cut(chair),turn(chair)). before(turn(chair),coat(chair)). before(cut(shelf),coat(shelf)).
before(turn(table),cut(table)). before(cut(table),coat(table)).

{ before(A,B); before(B,A) } = 1 :- step(A,Machine,_), step(B,Machine,_), A < B.
end(S,E) :- step(S,_,Minutes), E = #max{ Minutes; F+Minutes : before(A,S), end(A,F) }.
done(T) :- T = #max{ 0; E : end(_,E) }.
#minimize{ T : done(T) }.
#show done/1.
