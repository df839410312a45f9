// The part of RestoreCheckpoint that changes the stacks and the environment.
#pragma once

#include "checkpoints.h"

namespace libc_env {

int PutBack(const Lock&, const Checkpoint&, std::string& names);

}  // namespace libc_env
