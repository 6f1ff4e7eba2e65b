EXTRA_DIST += %D%/data %D%/unit/reference.h
