// Giving a SpartaDOS disk a top directory again, when sector 1 no longer leads to one.
#pragma once

#include "fs/check/walk.h"
#include "fs/sparta/directory.h"

// Does nothing unless the walk is mending. Only free sectors that are blank are written to, so the
// files whose entries are gone can still be saved as lost chains.
void sparta_mend_root(struct sparta *sparta, struct date now, struct walk *walk);
