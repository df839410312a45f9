const { declareNodeTests } = require('./runtimes');

declareNodeTests(24);
