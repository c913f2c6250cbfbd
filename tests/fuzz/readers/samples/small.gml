Creator "x"
graph [ # c
 node [ id 1 graphics [ x 1 y 2 ] ] node [ id "&#228;&amp;" ]
 edge [ source 1 target "&#xe4;&amp;" color 1 ] ]
