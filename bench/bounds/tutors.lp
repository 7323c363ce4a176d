% Each pupil gets one tutor. First as few as possible get an unwanted one, and then the travel is least.
1 { teaches(T,P) : minutes(T,P,_) } 1 :- minutes(_,P,_).
:- teaches(T,P), teaches(T,Q), P != Q.
#minimize{ 1@2,P : teaches(T,P), unwanted(T,P) }.
#minimize{ M@1,P : teaches(T,P), minutes(T,P,M) }.
