// Declares the part of RestoreCheckpoint (checkpoints.h) that rewrites the environment and the undo
// stacks. PutBack has the same arguments and result as RestoreCheckpoint.
#pragma once

#include "checkpoints.h"

namespace libc_env {

int PutBack(const Lock&, const Checkpoint&, std::string& names);

}  // namespace libc_env
