export { ActedMarkers, applyMarker } from './act';
export { followMarkers, takeMarkers } from './take';
