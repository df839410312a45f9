require('./conformance').declare(test);
