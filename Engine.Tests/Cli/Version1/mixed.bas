NAME
 UL x
 XU y         a
 XL z         b
ENDATA
