export { ActedMarkers, applyMarker } from './act';
export { followMarkers, putBackAdd, takeMarkers } from './take';
