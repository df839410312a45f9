// app.mjs, with the advice of its report followed.
import './settings.mjs';
import sharp from 'sharp';
import { hasKey } from './service.mjs';

const width = Number(process.env.IMAGE_WIDTH);
const image = sharp({ create: { width, height: width, channels: 3, background: 'teal' } });
const { info } = await image.png().toBuffer({ resolveWithObject: true });
console.log(`Made an image ${info.width} pixels wide, ${hasKey ? 'with' : 'without'} the key`);
