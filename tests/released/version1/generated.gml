graph [
directed 1
node [ id 0 ]
node [ id 1 ]
node [ id 2 ]
node [ id 3 ]
node [ id 4 ]
edge [ source 0 target 3 weight 1 ]
edge [ source 3 target 2 weight 1 ]
edge [ source 4 target 1 weight 1 ]
edge [ source 4 target 2 weight 1 ]
edge [ source 0 target 1 weight 5 ]
edge [ source 0 target 2 weight 5 ]
]
