import { register } from './view/register';

register();
