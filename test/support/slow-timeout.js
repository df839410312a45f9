// A test of a slow project may first have to install its tools, or to build for another target.
jest.setTimeout(30 * 60_000);
