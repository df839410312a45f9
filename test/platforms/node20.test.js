const { declareNodeTests } = require('./runtimes');

declareNodeTests(20);
