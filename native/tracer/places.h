// Finds the library that an address of code lies in.
#pragma once

#include <stdint.h>

#include "table.h"

struct Place {
  Number library;   // 0 if it lies in no file, or /proc cannot be read
  uint32_t offset;  // in that file, so that it is the same if the library is loaded again
};

struct Place place_of(const void* address);

// Another library may now come to lie where one has been unloaded.
void forget_places(void);
