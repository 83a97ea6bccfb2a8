executable('model-inputs', 'model-inputs.c', dependencies: rhythm_dep)
