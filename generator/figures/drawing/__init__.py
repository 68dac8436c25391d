"""The engine: a scene, the paper that it is laid out on, and the canvas that scales a model to it."""
