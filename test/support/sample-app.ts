import { buildSample } from './builds.js';
import { launch } from './process.js';

const main = buildSample();

/** Runs the app in sample/, built by the Nest CLI against the built package. */
export const launchSample = () => launch(main);
