// Copying files out of images onto the host. No name on a medium can lead outside the target: the
// spelling has no slash or leading dot, and links below the target are never followed.
#pragma once

#include "cmd/cli/command.h"

// The last operand is the target. Goes on past a file that fails.
enum exit_status extract_operands(const struct call *call);
