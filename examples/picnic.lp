% The most pleasure from a basket that holds 12 kilos. Ask why not take(melon).
item(bread,1,4). item(cheese,2,6). item(wine,3,7). item(glasses,2,1).
item(melon,5,6). item(cake,3,8). item(rug,4,5). item(knife,1,1).
needs(wine,glasses). needs(melon,knife). needs(cheese,knife).

{ take(I) : item(I,_,_) }.
:- take(I), needs(I,J), not take(J).
:- #sum{ Kilos,I : take(I), item(I,Kilos,_) } > 12.

#maximize{ Pleasure,I : take(I), item(I,_,Pleasure) }.
#show take/1.
