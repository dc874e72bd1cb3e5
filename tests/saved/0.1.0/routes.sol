Route #1: 1
Route #2: 5
Route #3: 2 3 4
Cost 107.412903843
