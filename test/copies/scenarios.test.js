require('../support/scenarios').declareScenarios(__dirname);
