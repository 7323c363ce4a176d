% What a kite costs: the work on each part, plus the parts that go into it.
work(kite,12). work(frame,5). work(sail,8). work(spar,3). work(cloth,4). work(cord,1).
uses(kite,frame,1). uses(kite,sail,2). uses(kite,cord,30).
uses(frame,spar,4). uses(frame,cord,2).
uses(sail,cloth,3).

% Each tuple names its part, since equal tuples would count once.
cost(Part,C) :- work(Part,W), C = #sum{ W,work; N*Each,Sub : uses(Part,Sub,N), cost(Sub,Each) }.

#show cost/2.
