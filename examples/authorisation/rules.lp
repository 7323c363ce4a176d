% Who may do what with which document or folder.
#table user(name: string).
#table member(member: string, group: string).             % a user or a group in a group
#table inside(item: string, folder: string).              % a document or a folder in a folder
#table grant(holder: string, role: string, item: string). % to a user or a group
#table ban(holder: string, item: string).                 % it overrides every grant

% Each role allows all that the roles below it do.
adds("viewer","read"). adds("editor","write"). adds("owner","share").
above("editor","viewer"). above("owner","editor").
allows(Role,Action) :- adds(Role,Action).
allows(Role,Action) :- above(Role,Lower), allows(Lower,Action).

% A user acts as every group that they are in, at any depth.
acts_as(User,User) :- user(User).
acts_as(User,Group) :- acts_as(User,Member), member(Member,Group).

% A grant or a ban on a folder reaches all that is inside it.
has_role(Holder,Role,Item) :- grant(Holder,Role,Item).
has_role(Holder,Role,Item) :- has_role(Holder,Role,Folder), inside(Item,Folder).
banned(User,Item) :- acts_as(User,Holder), ban(Holder,Item).
banned(User,Item) :- banned(User,Folder), inside(Item,Folder).

can(User,Action,Item) :-
    acts_as(User,Holder), has_role(Holder,Role,Item), allows(Role,Action), not banned(User,Item).

#show can/3.
