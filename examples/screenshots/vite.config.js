export default { build: { rolldownOptions: { input: ['viewer.html', 'renderer.html'] } } };
