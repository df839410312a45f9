import { register } from './view/view';

register();
