/* What other commands show of the monodromy. */
#ifndef MONODROMY_H
#define MONODROMY_H

#include "cli.h"

/* One line for people: the group's name, order and orbits. */
void put_monodromy_group(job *j, const curvealg_monodromy *m);

#endif
