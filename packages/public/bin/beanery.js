#!/usr/bin/env node
// A package manager links commands before it builds, so the command is this file and not one in dist/.
import '../../../dist/cli.js';
