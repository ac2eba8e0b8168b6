; A comment.
@sg <agr num> = sing!
@3sg @sg, <agr pers> = 3!
#V_ind V.b:<mode> = ind!
