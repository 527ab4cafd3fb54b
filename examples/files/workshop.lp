\ How many doors and windows earn the most? Try --sensitivity.
Maximize
 profit: 3 doors + 5 windows
Subject To
 frames: doors <= 4
 glass: 2 windows <= 12
 labour: 3 doors + 2 windows <= 18
End
