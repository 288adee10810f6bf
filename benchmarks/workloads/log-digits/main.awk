/ ERROR .*after [0-9][0-9][0-9] ms$/
