import 'reflect-metadata';
import { Dependencies, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { Prepare } from './graph.ts';

export const prepare: Prepare = ({ parts }) => {
  for (const { type, needs } of parts) {
    type.prototype.onModuleInit = type.prototype.init;
    Dependencies(...needs)(type);
    Injectable()(type);
  }
  class Application {}
  Module({ providers: parts.map(({ type }) => type) })(Application);
  return () => NestFactory.createApplicationContext(Application, { logger: ['error'] });
};
