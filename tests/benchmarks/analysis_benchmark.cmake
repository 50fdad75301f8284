add_dependencies(${target} ringdown-cli)
