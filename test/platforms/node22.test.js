const { declareNodeTests } = require('./runtimes');

declareNodeTests(22);
