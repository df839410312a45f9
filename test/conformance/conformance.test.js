require('./index').declare(test);
