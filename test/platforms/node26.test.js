const { declareNodeTests } = require('./runtimes');

declareNodeTests(26);
