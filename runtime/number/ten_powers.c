// The table is in an object of its own, so that only programs that convert Reals link it.
#include "runtime/number/ten_powers.h"

const TenPower urt_ten_powers[] = {
#include "runtime/number/ten_powers.def"
};
